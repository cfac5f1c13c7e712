-- The program that a buffer belongs to: showing it, switching it, and running it.
local compat = require("smelt.compat")

local M = {}

---@class SmeltProgram The result of `smelt/programs`.
---@field uri string
---@field entry string
---@field programs string[]

--- Handles `smelt/program`.
---@param program SmeltProgram
function M.note(_, program)
  vim.b[vim.uri_to_bufnr(program.uri)].smelt_program = vim.uri_to_fname(program.entry)
  vim.cmd("redrawstatus!")
end

---@return string
function M.status()
  return vim.fn.fnamemodify(vim.b.smelt_program or "", ":t")
end

---@param client table
---@param buffer integer
---@param method string
---@param entry? string|userdata
---@param use fun(program: SmeltProgram)
local function ask(client, buffer, method, entry, use)
  local params = { textDocument = { uri = vim.uri_from_bufnr(buffer) }, entry = entry }
  compat.request(client, buffer, method, params, function(problem, program)
    if problem then
      vim.notify(problem.message, vim.log.levels.ERROR)
    else
      use(program)
    end
  end)
end

---@param client table
---@param buffer integer
---@param file string Empty to offer a choice.
local function switch(client, buffer, file)
  local function choose(entry)
    if entry then
      ask(client, buffer, "smelt/choose-program", entry, function(program)
        M.note(nil, program)
      end)
    end
  end
  if file ~= "" then
    return choose(vim.uri_from_fname(vim.fn.fnamemodify(file, ":p")))
  end
  ask(client, buffer, "smelt/programs", nil, function(program)
    vim.ui.select(vim.list_extend(program.programs, { vim.NIL }), {
      prompt = "Program",
      format_item = function(uri)
        if uri == vim.NIL then
          return "Let Smelt choose"
        end
        local name = vim.fn.fnamemodify(vim.uri_to_fname(uri), ":~:.")
        return uri == program.entry and name .. " (in use)" or name
      end,
    }, choose)
  end)
end

--- Runs `smelt ACTION` on the program, with the options that follow `lsp` in the server's command.
---@param client table
---@param buffer integer
---@param action string
---@param arguments string[] For the program.
local function launch(client, buffer, action, arguments)
  -- The command line reads what is on disk.
  vim.cmd("silent! wall")
  ask(client, buffer, "smelt/programs", nil, function(program)
    local command = {}
    for _, word in ipairs(client.config.cmd) do
      if word ~= "--stdio" then
        table.insert(command, word == "lsp" and action or word)
      end
    end
    vim.list_extend(command, { vim.uri_to_fname(program.entry), "--" })
    vim.cmd("botright new")
    compat.open_terminal(vim.list_extend(command, arguments), { cwd = vim.fn.getcwd() })
  end)
end

---@param client table
---@param buffer integer
function M.add_commands(client, buffer)
  vim.api.nvim_buf_create_user_command(buffer, "SmeltProgram", function(given)
    switch(client, buffer, given.args)
  end, { nargs = "?", complete = "file" })
  for name, action in pairs({ SmeltRun = "run", SmeltProfile = "profile" }) do
    vim.api.nvim_buf_create_user_command(buffer, name, function(given)
      -- Neovim 0.7 gives one empty word for none.
      launch(client, buffer, action, given.args == "" and {} or given.fargs)
    end, { nargs = "*" })
  end
end

return M
