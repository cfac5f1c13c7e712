-- What differs between Neovim's versions. None of them is given a call that it has deprecated.
local M = {}

---@param version string
---@return boolean
local function has(version)
  return vim.fn.has("nvim-" .. version) == 1
end

---@param configuration table
---@param buffer integer
---@return integer? client
function M.start(configuration, buffer)
  if not has("0.10") then
    return vim.lsp.start_client(configuration)
  end
  return vim.lsp.start(configuration, {
    bufnr = buffer,
    reuse_client = function()
      return false
    end,
  })
end

---@param client table
---@param buffer integer
---@param method string
---@param params table
---@param handler fun(problem: table?, result: any)
function M.request(client, buffer, method, params, handler)
  if has("0.11") then
    client:request(method, params, handler, buffer)
  else
    client.request(method, params, handler, buffer)
  end
end

--- Turns on completion, jumps by CTRL-], code lenses and inlay hints.
---@param buffer integer
function M.enable_features(buffer)
  if not has("0.8") then
    vim.bo[buffer].omnifunc = "v:lua.vim.lsp.omnifunc"
    vim.bo[buffer].tagfunc = "v:lua.vim.lsp.tagfunc"
  end
  if vim.lsp.codelens.enable then
    vim.lsp.codelens.enable(true, { bufnr = buffer })
  else
    vim.api.nvim_create_autocmd({ "CursorHold", "InsertLeave" }, {
      group = vim.api.nvim_create_augroup("smelt-lenses-" .. buffer, {}),
      buffer = buffer,
      callback = function()
        vim.lsp.codelens.refresh({ bufnr = buffer })
      end,
    })
  end
  if has("0.10") then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

--- Makes the current buffer a terminal. A command that is a list needs no shell.
---@param command string[]
---@param options table
function M.open_terminal(command, options)
  if has("0.11") then
    vim.fn.jobstart(command, vim.tbl_extend("force", options, { term = true }))
  else
    vim.fn.termopen(command, options)
  end
end

return M
