"""Bytes to subframes. It knows nothing of layouts.

`files` gives the bytes, `packing` the words in them, `sync` the subframes, and `time` their place
in time. Each of these imports only those before it, and `framing` runs them in turn.

A position is a number of bits from the start of the data. A subframe's number is its place in the
frame, from 0. Its identifier is its sync word, or whatever else the layout marks it with.
"""
