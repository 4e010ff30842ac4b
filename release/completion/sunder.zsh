#compdef sunder
# Sunder lists its own commands and flags. It is given command names alone, because it would run
# a line that holds "--".

local word
local -a call=(sunder)
local -a choices=(${(f)"$($call --generate-bash-completion 2>/dev/null)"})
for word in ${words[2,CURRENT-1]}; do
	(( ${choices[(Ie)$word]} )) || break
	call+=($word)
	choices=(${(f)"$($call --generate-bash-completion 2>/dev/null)"})
done
if [[ $PREFIX == -* ]]; then
	choices=(${(f)"$($call - --generate-bash-completion 2>/dev/null)"})
fi
compadd -a choices || _files
