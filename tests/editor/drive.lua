-- Does in Neovim what a linguist would, and writes what it saw to $SEEN.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(60000, condition, 20), "no " .. what)
end

local function open(path)
  vim.cmd("edit " .. vim.fn.fnameescape(path))
end

local function wait_for_server()
  wait("server", function()
    local client = vim.lsp.get_client_by_id(1)
    return client and client.initialized and vim.lsp.buf_is_attached(0, 1)
  end)
end

local function ask(method)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  return vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000)[1].result
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function work()
  open(vim.env.BIDIX)
  wait_for_server()
  vim.fn.search("<l>d\\zsog")
  vim.cmd("normal gd")
  wait("jump", function() return vim.fn.expand("%:t"):match("eng%.eng%.dix") end)
  seen.jumped_to = { vim.fn.expand("%:t"), vim.fn.getline("."):sub(vim.fn.col(".")) }
  seen.hover = ask("hover").contents.value

  vim.fn.search('<par n="\\zs')
  vim.cmd("normal! ix")
  wait("finding", function() return errors()[1] end)
  local found = errors()[1]
  seen.marked = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  vim.cmd("normal! x3l")
  seen.completed = ask("completion").items[1].label
  wait("end of the finding", function() return not errors()[1] end)

  vim.lsp.buf.rename("hound__n")
  wait("rename", function() return vim.fn.getline("."):match("hound__n") end)
  vim.cmd("noautocmd write")

  open(vim.env.TESTS)
  wait_for_server()
  seen.translation = ask("hover").contents.value
  vim.fn.writefile({ vim.fn.json_encode(seen) }, vim.env.SEEN)
end

local is_done, fault = pcall(work)
if not is_done then
  io.stderr:write(fault, "\n")
end
vim.cmd(is_done and "qall!" or "cquit")
