"""Who may write what, and who may steer the jobs that write."""
