from threadpoolctl import threadpool_limits

# Small matrices gain nothing from threads, and lose much when the browser tests share the cores.
threadpool_limits(1)
