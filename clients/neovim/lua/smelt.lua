-- Joins Neovim (0.7 or later) to `smelt lsp`:  require("smelt").setup()
local compat = require("smelt.compat")
local programs = require("smelt.programs")

local M = {}

---@class SmeltSettings
---@field cmd? string[] The server's command; options such as --default-type may follow `lsp`.
---@field entry? string|fun(root: string): string? The program's .mlb or .cm file, from the root.
---@field init_options? table Further `initializationOptions`, such as `typeHints`.
---@field on_attach? fun(client: table, buffer: integer)

--- The name of the current buffer's program, for a status line.
M.status = programs.status

---@param params {uri: string}
---@return {success: boolean}
local function show_document(_, params)
  vim.cmd("split " .. vim.fn.fnameescape(vim.uri_to_fname(params.uri)))
  return { success = true }
end

--- The folder in which the server looks for programs, if there is one.
---@param file string
---@return string?
local function root_of(file)
  local folder = file
  repeat
    folder = vim.fn.fnamemodify(folder, ":h")
    for _, marker in ipairs({ "smelt.toml", "millet.toml", ".git" }) do
      if vim.fn.getftype(folder .. "/" .. marker) ~= "" then
        return folder
      end
    end
  until folder == vim.fn.fnamemodify(folder, ":h")
  local here = vim.fn.getcwd()
  return here ~= vim.env.HOME and vim.startswith(file, here .. "/") and here or nil
end

---@param settings SmeltSettings
---@param root string
---@return string? uri
local function entry_of(settings, root)
  local entry = settings.entry
  if type(entry) == "function" then
    entry = entry(root)
  end
  return entry and vim.uri_from_fname(vim.startswith(entry, "/") and entry or root .. "/" .. entry)
end

---@param client table
---@param buffer integer
local function equip(client, buffer)
  vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = buffer })
  vim.api.nvim_buf_create_user_command(buffer, "SmeltLens", function()
    vim.lsp.codelens.run()
  end, {})
  programs.add_commands(client, buffer)
  compat.enable_features(buffer)
end

---@param settings SmeltSettings
---@param root string?
---@return table
local function configuration(settings, root)
  local capabilities = vim.lsp.protocol.make_client_capabilities()
  capabilities.window.showDocument = { support = true }
  return {
    name = "smelt",
    cmd = settings.cmd or { "smelt", "lsp" },
    root_dir = root,
    capabilities = capabilities,
    init_options = vim.tbl_extend("force", {
      entry = entry_of(settings, root or vim.fn.getcwd()),
      programNotifications = true,
    }, settings.init_options or {}),
    handlers = { ["window/showDocument"] = show_document, ["smelt/program"] = programs.note },
    on_attach = function(client, buffer)
      equip(client, buffer)
      if settings.on_attach then
        settings.on_attach(client, buffer)
      end
    end,
  }
end

---@param settings? SmeltSettings
function M.setup(settings)
  ---@type table<string, integer?> By root.
  local clients = {}
  vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, {
    group = vim.api.nvim_create_augroup("smelt", {}),
    pattern = { "*.sml", "*.sig", "*.fun", "*.mlb", "*.cm" },
    callback = function(event)
      vim.bo[event.buf].filetype = "sml"
      local file = vim.api.nvim_buf_get_name(event.buf)
      -- A name such as fugitive://... is an old version, which must not stand in for the file.
      if not vim.startswith(file, "/") then
        return
      end
      local root = root_of(file)
      local client = clients[root or ""]
      if not client or not vim.lsp.get_client_by_id(client) then
        client = compat.start(configuration(settings or {}, root), event.buf)
        clients[root or ""] = client
      end
      if client and not vim.lsp.buf_is_attached(event.buf, client) then
        vim.lsp.buf_attach_client(event.buf, client)
      end
    end,
  })
end

return M
