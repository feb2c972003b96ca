* Works out pay from hours and a rate, with time and a half beyond
* forty hours.  The return code is 4 if there was overtime.
PAY      CSECT
         SAVE  (14,12)
         LR    12,15
         USING PAY,12
         LM    2,4,0(1)            hours, rate and result
         SR    15,15
         ZAP   HALVES,0(2,2)       count in half hours
         AP    HALVES,HALVES
         CP    0(2,2),=P'40'
         BNH   PRICE
         AP    HALVES,0(2,2)
         SP    HALVES,=P'40'
         LA    15,4
PRICE    ZAP   WORK,HALVES
         MP    WORK,0(3,3)
         MP    WORK,=P'5'          halve, and round to cents
         SRP   WORK,64-1,5
         ZAP   0(4,4),WORK
         AP    TOTAL,WORK
         RETURN (14,12),RC=(15)
HALVES   DS    PL3
WORK     DS    PL8
TOTAL    DC    PL6'0'              of all calls
         END
