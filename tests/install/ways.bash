# try_ways FUNCTION...: runs each, shows the output of those that fail, and fails if any does.
try_ways() {
    local way passed=0 failed=0
    for way; do
        # Waiting for a job keeps `set -e` in force within it, which an `if` around it would not.
        "$way" >log 2>&1 &
        if wait $!; then
            echo "ok      $way"
            passed=$((passed + 1))
        else
            cat log
            echo "FAILED  $way"
            failed=$((failed + 1))
        fi
    done
    echo "$passed passed, $failed failed"
    ((failed == 0))
}
