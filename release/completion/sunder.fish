# Sunder lists its own commands and flags. It is given command names alone, because it would run
# a line that holds "--".
function __sunder_choices
    set -l call sunder
    for word in (commandline -opc)[2..]
        contains -- $word ($call --generate-bash-completion 2>/dev/null); or break
        set -a call $word
    end
    string match -q -- '-*' (commandline -ct); and set -a call -
    $call --generate-bash-completion 2>/dev/null
end

complete -c sunder -a '(__sunder_choices)'
