"""The private algorithms, one to a function, with their budgets and error bounds."""
