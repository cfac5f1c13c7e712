-- Reports what Neovim saw in steps.sml, before and after unsaved edits.
local tools = require("neovim_tools")

-- A hover does not wait for the optimiser, so the first may have only the type.
local function hover()
  tools.go([[= ste\zsp]])
  local text
  tools.await(function()
    text = tools.ask("textDocument/hover").contents.value
    return text:find("inlined")
  end)
  return text
end

local function lens_count()
  if not vim.lsp.codelens.enable then
    vim.cmd("doautocmd CursorHold")
  end
  return #vim.lsp.codelens.get(vim.lsp.codelens.enable and { bufnr = 0 } or 0)
end

tools.report(function()
  require("smelt").setup({ entry = "steps.mlb" })
  vim.cmd("edit steps.sml")
  tools.await(function() return require("smelt").status() == "steps.mlb" end)
  local seen = { before = hover() }

  tools.await(function() return lens_count() > 0 end)
  vim.ui.select = function(choices, _, choose) choose(choices[1]) end
  tools.go("fun walk")
  vim.cmd("SmeltLens")
  tools.await(function() return #vim.api.nvim_list_wins() == 2 end)
  seen.ir = tools.text()
  vim.cmd("close")

  vim.cmd("3substitute/square/double/")
  seen.after = hover()
  vim.cmd("3substitute/null/nul/")
  tools.await(function() return #vim.diagnostic.get(0) > 0 end)
  seen.error = vim.diagnostic.get(0)[1].message
  return seen
end)
