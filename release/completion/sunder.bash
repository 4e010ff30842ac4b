# shellcheck shell=bash
# Sunder lists its own commands and flags. It is given command names alone, because it would run
# a line that holds "--".
_sunder() {
	local current=${COMP_WORDS[COMP_CWORD]} call=(sunder) choices word
	choices=$("${call[@]}" --generate-bash-completion 2>/dev/null)
	for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
		[[ -n $word && $'\n'$choices$'\n' == *$'\n'"$word"$'\n'* ]] || break
		call+=("$word")
		choices=$("${call[@]}" --generate-bash-completion 2>/dev/null)
	done
	if [[ $current == -* ]]; then
		choices=$("${call[@]}" - --generate-bash-completion 2>/dev/null)
	fi
	COMPREPLY=()
	while read -r word; do
		COMPREPLY+=("$word")
	done < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _sunder sunder
