"""A barrier review as a report and a workbook, and the blank form for its records."""

from reports.review.chapter import review_blocks

__all__ = ["review_blocks"]
