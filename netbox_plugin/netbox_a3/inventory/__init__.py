"""What NetBox's own records say of a fabric's devices, ports and cables."""
