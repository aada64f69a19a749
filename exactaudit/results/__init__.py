"""From a proposed proof to a checked `Strategy`, and from that to a result file and back."""
