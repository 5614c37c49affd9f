# Bash completion for arrexp(1).

_arrexp() {
    local current=$2 previous=$3 words
    # Bash splits --lang=dala into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $current != = ]] || current=

    case $previous in
    --lang) words='json dala elise' ;;
    -e | --expr | -j | --jobs | --max-steps | --max-memory)
        compopt +o default 2>/dev/null
        return 0
        ;;
    *)
        [[ $current == -* ]] || return 0
        words='--check --each --emit --expr --filter --help --jobs --keep-going --lang --lenient
            --lines --list-ops --max-memory --max-steps --raw --repl --trace --vars --version'
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# With no other match, bash offers file names.
complete -o default -F _arrexp arrexp
