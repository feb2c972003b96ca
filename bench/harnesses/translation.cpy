* As the usual frame, but WORK runs in extended-control mode with
* address translation on: 1M in pages of 4K, each at its own address.
LOWCORE  START 0
         USING LOWCORE,0
         DC    X'00000000',A(BOOT)       restart new PSW
         ORG   LOWCORE+X'60'
         DC    X'00000000',A(DONE)       SVC new PSW
         DC    X'00020000',X'0000DEAD'   program new PSW
         ORG   LOWCORE+X'200'
RESULT   DC    2F'0'
BEFORE   DC    2F'0'
AFTER    DC    2F'0'
PROBLEM  DC    X'04090000',A(CALLIT)
WAITPSW  DC    X'00020000',X'00000000'
CONTROLS DC    X'00800000',A(SEGMENTS)
WORKAD   DC    A(WORK)
SAVE0    DC    18F'0'
BOOT     LCTL  0,1,CONTROLS
         LPSW  PROBLEM
CALLIT   STCK  BEFORE
         LA    13,SAVE0
         L     15,WORKAD
         BALR  14,15
         ST    0,RESULT
         STCK  AFTER
         SVC   0
DONE     LPSW  WAITPSW
         DROP  0
         ORG   LOWCORE+X'400'
SEGMENTS DC    16AL4(X'F0000000'+PAGES-LOWCORE+8*(*-SEGMENTS))
PAGES    DC    256AL2(8*(*-PAGES))
         ORG   LOWCORE+X'1000'
