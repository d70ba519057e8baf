# Bash completion. The command says what fits, and succeeds if files do too.
# shellcheck shell=bash
_rosser() {
  local words=() word listing
  # Bash makes three words of --name=value.
  for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    [[ $word == = ]] || words+=("$word")
  done
  word=${COMP_WORDS[COMP_CWORD]}
  if [[ $word == = ]]; then word=; fi
  COMPREPLY=()
  if listing=$("${COMP_WORDS[0]/#\~/$HOME}" --complete "${words[@]}" "$word"); then
    compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -f -- "$word")
  fi
  while IFS=$'\t' read -r word _; do
    [[ -z $word ]] || COMPREPLY+=("$word")
  done <<<"$listing"
}
complete -F _rosser rosser
