"""Every sentence about a problem, a plan or a finding. The model returns data, and this package words it."""
