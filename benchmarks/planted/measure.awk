# One run of the planted benchmark or test, in a checkout. $TRIAL is the folder with the noise and the log of runs.
BEGIN {
    trial = ENVIRON["TRIAL"]
    getline < "commit"
    number = $1; kind = $2; value = $3; cold = $4
    getline < (trial "/count")
    runs = $1; previous = $2
    close(trial "/count")
    for (line = 0; line <= runs; line++) getline noise < (trial "/noise")
    print runs + 1, number > (trial "/count")
    print number >> (trial "/log")
    if (kind == "flaky") exit (noise < value)
    print value * noise * (previous == number ? 1 : cold)
}
