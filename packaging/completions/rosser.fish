# The command says what fits, and succeeds if files do too.
function __rosser_complete
    set -l words (commandline -opc)
    set -l word (commandline -ct)
    $words[1] --complete $words[2..] "$word"
    and __fish_complete_path "$word"
end

complete -c rosser -f -a '(__rosser_complete)'
