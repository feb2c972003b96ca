* Structured macros, in the style of z390.
FIZZBUZZ SUBENTRY
         EQUREGS
         DO    FROM=(R5,1),TO=(R7,15),BY=(R6,1)
           MVC   WORD,=CL12' '
           LR    R2,R5
           SRDA  R2,32
           D     R2,=F'15'
           SELECT CH,R2,EQ
           WHEN  =H'0'
             MVC   WORD+4(8),=C'FizzBuzz'
           WHEN  (=H'3',=H'6',=H'9',=H'12')
             MVC   WORD+8(4),=C'Fizz'
           WHEN  (=H'5',=H'10')
             MVC   WORD+8(4),=C'Buzz'
           OTHRWISE
             XDECO R5,WORD
           ENDSEL
           WTO   TEXT=MESSAGE
         ENDDO
         SUBEXIT
MESSAGE  DC    AL2(L'WORD)
WORD     DS    CL12
         END
