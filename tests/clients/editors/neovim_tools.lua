-- What the scripts for Neovim share. They call nothing that the running version has deprecated.
local M = {}

function M.await(condition)
  assert(vim.wait(60000, condition, 10), debug.traceback("it never happened"))
end

function M.text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

-- Asks about the cursor's place.
function M.ask(method, more)
  local line, column = unpack(vim.api.nvim_win_get_cursor(0))
  local answers = vim.lsp.buf_request_sync(0, method, vim.tbl_extend("force", {
    textDocument = { uri = vim.uri_from_bufnr(0) },
    position = { line = line - 1, character = column },
  }, more or {}), 60000)
  local answer = select(2, next(answers))
  return assert(answer.result, vim.inspect(answer))
end

function M.go(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
end

-- Prints what `session` gives as one line of JSON, and quits.
function M.report(session)
  vim.deprecate = function(name)
    io.stderr:write("deprecated: " .. name .. "\n")
  end
  local ok, seen = pcall(session)
  io.stdout:write(vim.json.encode(seen))
  vim.cmd(ok and "quitall!" or "cquit")
end

return M
