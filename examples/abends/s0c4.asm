* S0C4, protection exception. L loads what TABLE holds, and the store
* goes to that address. Mend it with LA, which loads where TABLE is.
STORE    CSECT
         USING STORE,15
         L     3,TABLE
         LA    2,42
         ST    2,0(,3)
         XPRNT LINE,L'LINE
         BR    14
TABLE    DC    F'90000,80000,70000'
LINE     DC    C' The first entry is set'
         END   STORE
