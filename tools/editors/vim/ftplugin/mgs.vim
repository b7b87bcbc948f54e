if exists('b:did_ftplugin')
  finish
endif
let b:did_ftplugin = 1

setlocal commentstring=//\ %s comments=:// iskeyword+=' suffixesadd=.mgs
let b:undo_ftplugin = 'setlocal commentstring< comments< iskeyword< suffixesadd<'
