-- Edits a file in a headless Neovim with the settings of editors/neovim. `s2s` must be on the PATH.
--
--     nvim --headless --clean -n -u editors/neovim/s2s.lua -S tests/editors/neovim.lua

local PATIENCE = 120000

local function wait(what, condition)
  assert(vim.wait(PATIENCE, condition, 20), "waited in vain for " .. what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
end

local function line(number)
  return vim.api.nvim_buf_get_lines(0, number, number + 1, true)[1]
end

-- The one diagnostic of the buffer, once it has this in its message, and the text that it underlines.
local function diagnostic(words)
  wait(words, function()
    local all = vim.diagnostic.get(0)
    return #all == 1 and all[1].message:find(words, 1, true) ~= nil
  end)
  local found = vim.diagnostic.get(0)[1]
  return found, line(found.lnum):sub(found.col + 1, found.end_col)
end

local function point_at(number, word)
  vim.api.nvim_win_set_cursor(0, { number + 1, line(number):find(word, 1, true) - 1 })
end

local function floating_text()
  for _, window in ipairs(vim.api.nvim_list_wins()) do
    if vim.api.nvim_win_get_config(window).relative ~= "" then
      return table.concat(vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true), "\n")
    end
  end
end

local function edit()
  vim.env.XDG_CACHE_HOME = vim.fn.tempname()
  local file = vim.fn.tempname() .. " König.s2s"
  vim.fn.writefile({
    "use paths;",
    "# The node 𝑥 is a left child.",
    "pred left(var1 𝑥) = 𝑥 ≠ root ∧ 𝑥 = 𝑥^.0;",
    "theorem turns: ∀𝑥 ∀P (path(P) ∧ 𝑥 ∈ P ∧ 𝑥 ≠ root → lefft(𝑥));",
  }, file)
  vim.cmd("edit " .. vim.fn.fnameescape(file))

  local _, underlined = diagnostic("unknown name `lefft`")
  assert(underlined == "lefft", underlined)
  print("an error is underlined\n")

  vim.ui.select = function(actions, _, choose)
    choose(actions[1])
  end
  point_at(3, "lefft")
  vim.lsp.buf.code_action()
  local failure, name = diagnostic("theorem `turns` fails")
  assert(line(3):find("→ left(𝑥));", 1, true), line(3))
  assert(name == "turns" and failure.message:find("𝑥 = root.1;", 1, true), failure.message)
  print("its quick fix mends it, and the false claim has its counter-example\n")

  point_at(3, "left")
  vim.cmd("normal K")
  wait("a hover", function()
    return floating_text() ~= nil
  end)
  assert(floating_text():find("pred left(var1 𝑥)", 1, true) and floating_text():find("is a left child.", 1, true))
  print("a hover has the definition and its comment\n")

  vim.cmd("normal gd")
  wait("a jump within the file", function()
    return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 3, 5 })
  end)
  vim.api.nvim_buf_set_text(0, 3, 0, 3, #"theorem", { "nontheorem" })
  wait("the mark to go", function()
    return #vim.diagnostic.get(0) == 0
  end)
  print("a change takes the mark away\n")

  point_at(3, "path")
  vim.cmd("normal gd")
  wait("a jump into the theory", function()
    return vim.fn.expand("%:t") == "paths.s2s"
  end)
  assert(vim.fn.expand("<cword>") == "path" and vim.fn.getline("."):find("^pred path%(") and vim.bo.readonly)
  print("definitions are found, also in a standard theory\n")
end

local passed, fault = pcall(edit)
print(passed and "" or fault .. "\n")
vim.cmd(passed and "qall!" or "cquit")
