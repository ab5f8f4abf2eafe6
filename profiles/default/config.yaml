cores: all
quiet: rules
show-failed-logs: true
# A killed run resumes by itself. Plan.begin holds a lock that ends with the process.
rerun-incomplete: true
nolock: true
# Downloads arrive while the jobs are planned, so folder listings must not be cached.
max-inventory-time: 0
