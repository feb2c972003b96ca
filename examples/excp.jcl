//REVERSE  JOB ,'EXCP',CLASS=A
//* Copies cards to a tape, and reads that backward to print them
//* last first. There is no access method, only channel programs.
//REVERSE  EXEC ASMFCLG
//ASM.SYSIN DD *
         PRINT NOGEN
REVERSE  CSECT
         SAVE  (14,12)
         LR    12,15
         USING REVERSE,12
         ST    13,SAVEAREA+4
         LA    13,SAVEAREA
         OPEN  (READER,,TAPE,(OUTIN),PRINTER,(OUTPUT))
         LM    2,3,=A(TAPE,MARK)  A tape mark, to stop at later
         BAL   11,RUN
COPY     LM    2,3,=A(READER,READ)
         BAL   11,RUN
         BO    PRINT              No more cards
         LM    2,3,=A(TAPE,WRITE)
         BAL   11,RUN
         B     COPY
PRINT    LM    2,3,=A(PRINTER,TITLE)
NEXT     BAL   11,RUN
         LM    2,3,=A(TAPE,BACKWARD)
         BAL   11,RUN
         LM    2,3,=A(PRINTER,DETAIL)
         BNO   NEXT               Until the tape mark
         CLOSE (READER,,TAPE,,PRINTER)
         L     13,SAVEAREA+4
         RETURN (14,12),RC=0
*
* Runs the channel program at register 3 for the DCB at register 2.
* The condition code is 3 after a unit exception.
RUN      ST    2,IOBDCB
         ST    3,IOBSTART
         EXCP  IOB
         WAIT  ECB=ECB
         CLI   ECB,X'7F'          Did it end well?
         BER   11
         TM    IOBUNIT,X'01'
         BOR   11
         ABEND 1,DUMP
*
CHAIN    EQU   X'40'              Go on to the next command
SLI      EQU   X'20'              A wrong length is no error
READ     CCW   X'02',CARD,0,80
MARK     CCW   X'1F',*,SLI,1
WRITE    CCW   X'01',CARD,0,80
BACKWARD CCW   X'0C',CARD+79,0,80
TITLE    CCW   X'8B',*,CHAIN+SLI,1         Skip to a new page
         CCW   X'11',HEADING,SLI,L'HEADING Print, and space 2
DETAIL   CCW   X'09',CARD,SLI,80           Print, and space 1
*
ECB      DC    F'0'
IOB      DC    X'42000000'        Command chaining, unrelated
         DC    A(ECB)
         DC    F'0'               The CSW: its address,
IOBUNIT  DC    X'00',X'00',H'0'   its status and its count
IOBSTART DC    A(0)
IOBDCB   DC    A(0)
         DC    2F'0'
*
READER   DCB   DDNAME=SYSIN,MACRF=E,DEVD=RD
TAPE     DCB   DDNAME=SCRATCH,MACRF=E,DEVD=TA,DEN=3
PRINTER  DCB   DDNAME=REPORT,MACRF=E,DEVD=PR
HEADING  DC    C'THE CARDS, LAST FIRST'
CARD     DS    CL80
SAVEAREA DS    18F
         END   REVERSE
//GO.SCRATCH DD UNIT=TAPE,DSN=&&REEL
//GO.REPORT  DD SYSOUT=A
//GO.SYSIN   DD *
ONE FOR THE MONEY
TWO FOR THE SHOW
THREE TO MAKE READY
//
