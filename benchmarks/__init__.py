"""Speed and memory, each measured beside a peer: `python -m benchmarks.NAME`."""
