#compdef rosser
# The command says what fits, and succeeds if files do too.

local listing files line ret=1
local -a matches
listing=$(${(Q)~words[1]} --complete "${(@Q)words[2,CURRENT-1]}" "$PREFIX") &&
  files=yes
for line in ${(f)listing}; do
  matches+=("${${${line//:/\\:}%$'\t'}/$'\t'/:}")
done
_describe -t words rosser matches && ret=0
if [[ -n $files ]]; then
  compset -P '--*='
  _files && ret=0
fi
return ret
