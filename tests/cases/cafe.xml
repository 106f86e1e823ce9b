<?xml version="1.0" encoding="UTF-8"?>
<Project xmlns="http://schemas.microsoft.com/project">
<Title>Café refit</Title>
<StartDate>2027-03-01T08:00:00</StartDate>
<CalendarUID>1</CalendarUID>
<MinutesPerDay>480</MinutesPerDay>
<Calendars><Calendar><UID>1</UID><Name>Standard</Name><IsBaseCalendar>1</IsBaseCalendar><WeekDays>
<WeekDay><DayType>1</DayType><DayWorking>0</DayWorking></WeekDay>
<WeekDay><DayType>2</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
<WeekDay><DayType>3</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
<WeekDay><DayType>4</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
<WeekDay><DayType>5</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
<WeekDay><DayType>6</DayType><DayWorking>1</DayWorking><WorkingTimes><WorkingTime><FromTime>08:00:00</FromTime><ToTime>12:00:00</ToTime></WorkingTime><WorkingTime><FromTime>13:00:00</FromTime><ToTime>17:00:00</ToTime></WorkingTime></WorkingTimes></WeekDay>
<WeekDay><DayType>7</DayType><DayWorking>0</DayWorking></WeekDay>
</WeekDays></Calendar></Calendars>
<Tasks>
<Task><UID>0</UID><Name>Café refit</Name><OutlineLevel>0</OutlineLevel><Summary>1</Summary></Task>
<Task><UID>1</UID><Name>Strip out</Name><OutlineLevel>1</OutlineLevel><Summary>1</Summary></Task>
<Task><UID>2</UID><Name>Kitchen &amp; bar</Name><OutlineLevel>2</OutlineLevel><Duration>PT16H0M0S</Duration><Start>2027-03-01T08:00:00</Start><Finish>2027-03-02T17:00:00</Finish><EarlyStart>2027-03-01T08:00:00</EarlyStart><EarlyFinish>2027-03-02T17:00:00</EarlyFinish><LateStart>2027-03-01T08:00:00</LateStart><LateFinish>2027-03-02T17:00:00</LateFinish></Task>
<Task><UID>3</UID><Name>Store</Name><OutlineLevel>2</OutlineLevel><Duration>PT8H0M0S</Duration><Start>2027-03-01T08:00:00</Start><Finish>2027-03-01T17:00:00</Finish><EarlyStart>2027-03-01T08:00:00</EarlyStart><EarlyFinish>2027-03-01T17:00:00</EarlyFinish><LateStart>2027-03-02T08:00:00</LateStart><LateFinish>2027-03-02T17:00:00</LateFinish></Task>
<Task><UID>9</UID><IsNull>1</IsNull><OutlineLevel>0</OutlineLevel></Task>
<Task><UID>4</UID><Name>Fit out</Name><OutlineLevel>1</OutlineLevel><Summary>1</Summary><PredecessorLink><PredecessorUID>1</PredecessorUID><Type>1</Type><LinkLag>0</LinkLag><LagFormat>7</LagFormat></PredecessorLink></Task>
<Task><UID>5</UID><Name>Plaster</Name><OutlineLevel>2</OutlineLevel><Duration>PT32H0M0S</Duration><Start>2027-03-03T08:00:00</Start><Finish>2027-03-08T17:00:00</Finish><EarlyStart>2027-03-03T08:00:00</EarlyStart><EarlyFinish>2027-03-08T17:00:00</EarlyFinish><LateStart>2027-03-03T08:00:00</LateStart><LateFinish>2027-03-08T17:00:00</LateFinish></Task>
<Task><UID>6</UID><Name>Paint</Name><OutlineLevel>2</OutlineLevel><Duration>PT24H0M0S</Duration><Start>2027-03-05T08:00:00</Start><Finish>2027-03-09T17:00:00</Finish><EarlyStart>2027-03-05T08:00:00</EarlyStart><EarlyFinish>2027-03-09T17:00:00</EarlyFinish><LateStart>2027-03-05T08:00:00</LateStart><LateFinish>2027-03-09T17:00:00</LateFinish><PredecessorLink><PredecessorUID>5</PredecessorUID><Type>1</Type><LinkLag>-50</LinkLag><LagFormat>19</LagFormat></PredecessorLink></Task>
<Task><UID>7</UID><Name>Opening</Name><OutlineLevel>1</OutlineLevel><Duration>PT0H0M0S</Duration><Start>2027-03-11T17:00:00</Start><Finish>2027-03-11T17:00:00</Finish><EarlyStart>2027-03-11T17:00:00</EarlyStart><EarlyFinish>2027-03-11T17:00:00</EarlyFinish><LateStart>2027-03-11T17:00:00</LateStart><LateFinish>2027-03-11T17:00:00</LateFinish><PredecessorLink><PredecessorUID>4</PredecessorUID><Type>1</Type><LinkLag>28800</LinkLag><LagFormat>8</LagFormat></PredecessorLink></Task>
</Tasks>
<Resources>
<Resource><UID>1</UID><Name>Labourers</Name><Type>1</Type><MaxUnits>2.00</MaxUnits></Resource>
</Resources>
<Assignments>
<Assignment><UID>1</UID><TaskUID>2</TaskUID><ResourceUID>1</ResourceUID><Units>2</Units></Assignment>
<Assignment><UID>2</UID><TaskUID>3</TaskUID><ResourceUID>1</ResourceUID><Units>1</Units></Assignment>
<Assignment><UID>3</UID><TaskUID>7</TaskUID><ResourceUID>-65535</ResourceUID><Units>1</Units></Assignment>
</Assignments>
</Project>
