"""Exact answers from OR-Tools. No cut or tree code of `dpgh` is used: a bug cannot be shared."""
