"""NetBox's devices, ports and cables as records, whether its database or its API gave them."""
