"""Makes the evidence for the kernel, the checker that is proved in coq/. Nothing here is trusted."""
