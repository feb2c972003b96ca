* Fails on purpose: COUNT is reserved with DS, so it holds no number.
ABEND    CSECT
         USING ABEND,15
         AP    COUNT,=P'1'
         BR    14
COUNT    DS    PL3
         END   ABEND
