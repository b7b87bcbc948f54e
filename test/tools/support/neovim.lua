-- Edits main.mgs with the language server attached, then looks at the colours of colours.mgs.
-- An error leaves Neovim to its next command, which fails the test.

local patience = 60000
vim.opt.runtimepath:append(vim.env.ROOT .. '/tools/editors/vim')
vim.cmd('runtime ftdetect/mgs.vim')
vim.cmd('edit main.mgs')
assert(vim.bo.filetype == 'mgs')

local status
local client = vim.lsp.start_client({
  cmd = { vim.env.MGSC, 'lsp' },
  flags = { debounce_text_changes = 0 },
  on_exit = function(code) status = code end,
})
vim.lsp.buf_attach_client(0, client)
assert(vim.wait(patience, function() return vim.lsp.get_client_by_id(client).initialized end))

local function expect(actual, expected)
  assert(vim.deep_equal(actual, expected), vim.inspect(actual) .. ' is not ' .. vim.inspect(expected))
end

-- Asks at the first match of a pattern.
local function ask(method, pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
  local parameters = vim.lsp.util.make_position_params()
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, parameters, patience)[client].result
end

local function hover(pattern) return vim.split(ask('hover', pattern).contents.value, '\n')[2] end

local function await_diagnostics(count)
  assert(vim.wait(patience, function() return #vim.diagnostic.get(0) == count end))
  return vim.diagnostic.get(0)[1]
end

expect(hover([[", \zstwice]]), "twice : ('a -> 'a) -> 'a -> 'a")
expect(hover([[(\zsage +]]), 'age : int')
vim.lsp.util.jump_to_location(ask('definition', [[-> \zsn +]]), 'utf-16')
expect(vim.fn.getline('.'):sub(vim.fn.col('.')), 'n -> n + sides) 1)')
expect(vim.uri_to_fname(ask('definition', 'sides').uri), vim.fn.getcwd() .. '/shapes.mgs')

-- Neovim sends each edit as a range, which here follows characters of two and four bytes.
vim.cmd([[4s/sides/"😀"/]])
local mistake = await_diagnostics(1)
expect(vim.fn.getline(4):sub(mistake.col + 1, mistake.end_col), '"😀"')
vim.cmd([[4s/"😀"/sides/]])
await_diagnostics(0)

vim.fn.append('$', 'let half_written count = (tw')
await_diagnostics(1)
local details = {}
for _, item in ipairs(ask('completion', [[(t\zsw$]]).items) do
  details[item.label] = item.detail or ''
end
expect({ details.twice, details.Fire, details.count, details.trans },
  { "('a -> 'a) -> 'a -> 'a", 'int -> cell', "('a -> bool) -> ['t]'a -> int", '' })
expect(hover('burn'), "burn : ['t]cell -> ['t]cell")

vim.lsp.stop_client(client)
assert(vim.wait(patience, function() return status ~= nil end))
expect(status, 0)

local function group_here() return vim.fn.synIDattr(vim.fn.synID(vim.fn.line('.'), vim.fn.col('.'), 1), 'name') end

vim.cmd('edit! colours.mgs')
for pattern, group in pairs({
  ['let \\*'] = 'mgsComment', ['let x'] = 'mgsKeyword', ["x'"] = '', ['0xff'] = 'mgsNumber',
  ['if'] = 'mgsLineComment', ['random \\['] = 'mgsKeyword', ['random ]'] = '',
  ['north'] = 'mgsDirection', ['Fire'] = 'mgsConstructor', ['-3'] = 'mgsFloat',
  ['\\\\n'] = 'mgsEscape', ['1\\.\\.'] = 'mgsNumber', ["'a"] = 'mgsTypeVariable',
}) do
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
  expect({ pattern, group_here() }, { pattern, group })
end
for _, line in ipairs(vim.fn.readfile(vim.env.ROOT .. '/frontend/Tokens.def')) do
  local keyword = line:match('"(%l+)"')
  if keyword then
    vim.fn.setline(1, keyword)
    vim.fn.cursor(1, 1)
    assert(group_here() ~= '', keyword)
  end
end
vim.cmd('qall!')
