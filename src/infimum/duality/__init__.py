"""The canonical dual of a QCQP: its SDP, recovery of a point, and exact certificates."""
