"""The algorithms of Dadush, Végh and Zambelli, and nothing else."""
