"""The pipeline's steps: one module a rule, with a function `main(job)`. None holds science."""
