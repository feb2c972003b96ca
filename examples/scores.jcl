//SCORES   JOB ,'GREENBAR',MSGCLASS=H
//STEP1    EXEC PGM=ASSIST
//STEPLIB  DD DSN=COURSE.ASSIST.LOADLIB,DISP=SHR
//FT05F001 DD DSN=SCORES,DISP=SHR
//SYSPRINT DD SYSOUT=*
//SYSIN    DD *
* Reads test scores into a table. A subroutine prints their average
* and the best of them.
ROW      DSECT
STUDENT  DS    F
SCORE    DS    F
*
SCORES   CSECT
         STM   14,12,12(13)
         LR    12,15
         USING SCORES,12
         LA    14,SAVEAREA
         ST    13,4(,14)
         LR    13,14
         LA    2,TABLE
         USING ROW,2
NEXT     XREAD CARD,80
         BC    B'0100',FULL        at the end of the cards
         XDECI 3,CARD
         XDECI 4,0(,1)
         STM   3,4,STUDENT
         LA    2,8(,2)
         C     2,=A(TABLEEND)
         BL    NEXT
         DROP  2
FULL     ST    2,USED
         XDUMP TABLE,32
         LA    1,PARMS
         L     15,=V(REPORT)
         BALR  14,15
         L     13,4(,13)
         LM    14,12,12(13)
         BR    14
         LTORG
         ORG   SCORES+((*-SCORES+31)/32)*32    start a line of the dump
TABLE    DC    40F'0'
TABLEEND EQU   *
USED     DS    A
PARMS    DC    A(TABLE,USED)
SAVEAREA DS    18F
CARD     DS    CL80
*
* Its parameters are the table, and a word that points past its end.
REPORT   CSECT
         STM   14,12,12(13)
         USING REPORT,15
         LM    2,3,0(1)
         USING ROW,2
         SR    5,5                 the sum
         SR    6,6                 the count
         SR    7,7                 the best
ADD      A     5,SCORE
         A     6,=F'1'
         C     7,SCORE
         BNL   STEP
         L     7,SCORE
STEP     LA    2,8(,2)
         C     2,0(,3)
         BL    ADD
         M     4,=F'1'
         DR    4,6
         XDECO 5,AVERAGE
         XDECO 7,BEST
         XPRNT LINE,LINELEN
         XDUMP
         LM    14,12,12(13)
         BR    14
         LTORG
LINE     DC    C'0AVERAGE'
AVERAGE  DS    CL12
         DC    4C' ',C'BEST'
BEST     DS    CL12
LINELEN  EQU   *-LINE
         END   SCORES
/*
//
