"""The searches that take turns at one problem: the full chart, the witnesses and the pool of primes."""
