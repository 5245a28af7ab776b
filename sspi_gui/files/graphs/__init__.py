"""Graph import: each reader fills a Draft, and ``importing`` turns it into a scenario."""
