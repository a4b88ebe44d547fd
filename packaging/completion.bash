# Completion for bash. Commands and options come from the command's own --help.
_safejvml() {
    local word=${COMP_WORDS[COMP_CWORD]} choices=
    if ((COMP_CWORD == 1)); then
        choices="$("$1" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p') --help --version"
    elif [[ ${COMP_WORDS[COMP_CWORD - 1]} == --format ]]; then
        choices="text json sarif html"
    elif [[ $word == -* ]]; then
        choices=$("$1" "${COMP_WORDS[1]}" --help 2>/dev/null | sed -n '/^Options:/,/^$/s/^  \(-[^ ]*\( --[^ ]*\)\?\).*/\1/p' | tr -d ,)
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

complete -o default -F _safejvml safejvml
