"""Graph import: each reader fills a GraphBuilder, and ``importing`` turns it into a scenario."""
