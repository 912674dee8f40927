"""Long work runs in spawned processes: `client` sends the jobs and `process` runs them."""
