* The smallest program for the OS. Its return code is the exit status.
HELLO    CSECT
         SAVE  (14,12)
         LR    12,15
         USING HELLO,12
         WTO   'Hello from System/370'
         RETURN (14,12),RC=0
         END
