"""One folder per text: experiments, then tables, figures and measured values."""
