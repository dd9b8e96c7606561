"""The jackpot account: whose money it holds, its register and its deposits."""
