"""From a log of observations to a Bayesian network, and from that to a reliability."""
