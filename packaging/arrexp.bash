# Bash completion for arrexp(1).

_arrexp() {
    local current=$2 previous=$3 words
    # Bash splits --lang=dala into three words.
    [[ $previous != = ]] || previous=${COMP_WORDS[COMP_CWORD - 2]}
    [[ $current != = ]] || current=

    # This takes a value only after an equals sign.
    if [[ $previous == --deny-warnings && ($2 == = || $3 == =) ]]; then
        mapfile -t COMPREPLY < <(compgen -W all -- "$current")
        return 0
    fi

    # These take a name and then a value, which is a file only for --argfile.
    ((COMP_CWORD < 3)) || case ${COMP_WORDS[COMP_CWORD - 2]} in
    --arg | --argjson) previous=--arg ;;
    --argfile) return 0 ;;
    esac

    case $previous in
    --lang) words='json dala elise jsonlogic' ;;
    --aggregate) words='count sum mean min max' ;;
    --where | --group-by | --arg | --argfile | --argjson | \
        -e | --expr | -j | --jobs | --max-steps | --max-memory | --each-in | --now)
        compopt +o default 2>/dev/null
        return 0
        ;;
    *)
        [[ $current == -* ]] || return 0
        words='--check --deny-warnings --each --emit --expr --filter --help --jobs --keep-going
            --lang --lenient --lines --list-ops --max-memory --max-steps --now --raw --repl --trace
            --vars --version --each-in --loose --seq --slurp
            --aggregate --count --group-by --matches --rules --where
            --arg --argfile --argjson --csv --exit-status --pretty --tsv --unwind'
        ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

# With no other match, bash offers file names.
complete -o default -F _arrexp arrexp
