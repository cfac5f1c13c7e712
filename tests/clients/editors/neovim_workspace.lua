-- Reports what Neovim saw in the two programs of workspace/.
local tools = require("neovim_tools")
local smelt = require("smelt")

-- Takes the choice whose label has `word`.
local function pick(word)
  vim.ui.select = function(choices, options, choose)
    for _, choice in ipairs(choices) do
      if options.format_item(choice):find(word, 1, true) then
        return choose(choice)
      end
    end
  end
end

local function await_errors(count)
  tools.await(function() return #vim.diagnostic.get(0) == count end)
end

local function switch_and_run(seen)
  vim.cmd("edit src/shapes.sml")
  tools.await(function() return smelt.status() ~= "" end)
  seen.found = smelt.status()
  pick("check.mlb")
  vim.cmd("SmeltProgram")
  tools.await(function() return smelt.status() ~= seen.found end)
  seen.chosen = smelt.status()
  vim.cmd("SmeltRun ;$HOME")
  tools.await(function() return vim.bo.buftype == "terminal" and tools.text():find("HOME") end)
  seen.output = tools.text()
  vim.cmd("close!")
end

local function describe(seen)
  vim.cmd("edit src/app.sml")
  tools.go("area")
  seen.hover = tools.ask("textDocument/hover").contents.value
  tools.go("width")
  seen.help = tools.ask("textDocument/signatureHelp").signatures[1].label
  vim.lsp.buf.definition()
  tools.await(function() return vim.fn.expand("%:t") == "shapes.sml" end)
  tools.go([[#\zsheight]])
  local completions = tools.ask("textDocument/completion")
  seen.completions = vim.tbl_map(function(it) return it.label end, completions.items or completions)
end

local function rename()
  tools.go("area")
  vim.lsp.buf.rename("tiles")
  tools.await(function() return tools.text():find("fun tiles") end)
  vim.cmd("wall")
end

local function mend(seen)
  vim.cmd("edit src/app.sml")
  vim.cmd("substitute/tiles/tilse/")
  await_errors(1)
  tools.go("tilse")
  pick("tiles")
  vim.lsp.buf.code_action()
  await_errors(0)
  seen.mended = tools.text()
end

local function change_on_disk(seen)
  vim.cmd("bdelete src/shapes.sml")
  local lines = vim.fn.readfile("src/shapes.sml")
  vim.fn.writefile({ "fun tilez _ = 0" }, "src/shapes.sml")
  tools.await(function() return vim.inspect(vim.diagnostic.get(0)):find("tilez") end)
  seen.stale = vim.diagnostic.get(0)[1].message
  vim.fn.writefile(lines, "src/shapes.sml")
  await_errors(0)
end

tools.report(function()
  local seen = {}
  smelt.setup()
  for _, step in ipairs({ switch_and_run, describe, rename, mend, change_on_disk }) do
    step(seen)
  end
  return seen
end)
