* S0C7, data exception. MVC copies the card's characters, and AP needs
* packed decimal. Mend it with PACK HOURS,INHOURS.
HOURSUM  CSECT
         USING HOURSUM,15
NEXT     XREAD CARD,80
         BNZ   DONE
         MVC   HOURS,INHOURS
         AP    TOTAL,HOURS
         B     NEXT
DONE     ED    SHOWN,TOTAL
         XPRNT LINE,L'LINE+L'SHOWN
         BR    14
HOURS    DS    PL3
TOTAL    DC    PL3'0'
LINE     DC    C' Hours worked:'
SHOWN    DC    X'402020202120'
CARD     DS    0CL80
INHOURS  DS    ZL3
         DS    CL77
         END   HOURSUM
040
038
