# For the peers that take only pass or fail: sh vote.sh REPEATS FAILURES [SECONDS]
# It fails if that many of the repeats fail, or take more than those seconds.
failed=0 left=$1
while [ $((left -= 1)) -ge 0 ]; do
    if [ -z "$3" ]; then
        awk -f "${0%/*}/measure.awk"
    else
        awk -f "${0%/*}/measure.awk" | awk -v limit="$3" '{ exit $1 > limit }'
    fi || failed=$((failed + 1))
done
[ "$failed" -lt "$2" ]
