autocmd BufNewFile,BufRead *.mgs setfiletype mgs
autocmd BufRead * if getline(1) =~# '^#!.*\<mgsc run\>' | set filetype=mgs | endif
