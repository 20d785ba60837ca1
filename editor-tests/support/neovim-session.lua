-- Uses the server through Neovim's own client, and writes what it saw to seen.json.
local PATIENCE_MS = 30000

local function ask(method, line, character)
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = line, character = character } }
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, method, params, PATIENCE_MS)))
  return assert(answer.result, method .. ' gave no result')
end

local function wait_for_diagnostics(wanted)
  return vim.wait(PATIENCE_MS, function()
    return (#vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) > 0) == wanted
  end)
end

local function session()
  local seen = {}
  vim.api.nvim_buf_set_lines(0, 3, 3, true, { '* stauts MS' })
  assert(wait_for_diagnostics(true), 'no diagnostics arrived')
  seen.diagnostics = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
  vim.api.nvim_buf_set_lines(0, 3, 4, true, {})
  seen.cleared = wait_for_diagnostics(false)
  seen.completion = ask('textDocument/completion', 2, 13)
  seen.hover = ask('textDocument/hover', 2, 4)
  seen.definition = ask('textDocument/definition', 1, 10)
  vim.fn.writefile({ vim.json.encode(seen) }, 'seen.json')
end

local ok, fault = pcall(session)
if not ok then
  io.stderr:write(tostring(fault), '\n')
end
vim.cmd(ok and 'qall!' or 'cquit!')
