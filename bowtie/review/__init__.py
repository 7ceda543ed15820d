"""The review of barriers: what their records show, and what that does to the risk.

`reviewing.review_barriers` is the way in. It reads the files (`reading`), judges each barrier
(`performance`), updates its value (`evidence`), assesses the bow-tie again (`risk`), and draws
up what to do (`alarp`, `actions`).
"""
