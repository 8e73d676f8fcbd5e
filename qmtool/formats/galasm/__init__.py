"""The source of the GAL assemblers GALasm and galette."""
