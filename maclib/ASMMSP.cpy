.* Programs copy this to get the structured macros, which are in the
.* library already.
