-- s2s for Neovim 0.7 and later. Copy this file to ~/.config/nvim/plugin/.

local client -- One server takes all buffers, so that a file sees the unsaved changes of those it includes.

vim.api.nvim_create_autocmd({ "BufRead", "BufNewFile" }, { pattern = { "*.s2s", "*.mona" }, command = "set filetype=s2s" })
vim.api.nvim_create_autocmd("FileType", {
  pattern = "s2s",
  callback = function(event)
    local server = { name = "s2s", cmd = { "s2s", "lsp" } }
    if vim.lsp.start then
      vim.lsp.start(server)
    else
      client = client and vim.lsp.get_client_by_id(client) and client or vim.lsp.start_client(server)
      vim.lsp.buf_attach_client(event.buf, client)
    end
    if type(vim.lsp.inlay_hint) == "table" then -- from 0.10 on: the verdict after each goal
      vim.lsp.inlay_hint.enable(true, { bufnr = event.buf })
    end
    vim.bo.commentstring, vim.bo.omnifunc = "# %s", "v:lua.vim.lsp.omnifunc"
    vim.keymap.set("n", "K", vim.lsp.buf.hover, { buffer = true })
    vim.keymap.set("n", "gd", vim.lsp.buf.definition, { buffer = true })
  end,
})
