"""First-order methods: one file a method, behind the interface in `gram`."""
