@echo off
rem Runs sqhd. Reads JAVA_HOME, JAVA_OPTS and SQHD_JAVA_OPTS.
setlocal DisableDelayedExpansion
set "SQHD_LIB=%~dp0..\lib"
set "SQHD_JAVA=java"
if defined JAVA_HOME set "SQHD_JAVA=%JAVA_HOME%\bin\java.exe"

set "SQHD_VERSION="
for /f "tokens=3" %%v in ('call "%SQHD_JAVA%" -version 2^>^&1 ^| findstr /c:" version "') do set "SQHD_VERSION=%%~v"
if not defined SQHD_VERSION goto no_java
for /f "delims=.-+_" %%m in ("%SQHD_VERSION%") do if %%m LSS 17 goto old_java

rem A default gives way to any option of the user's that has its name, and to any collector.
set "SQHD_OPTIONS="
for /f "usebackq eol=# delims=" %%o in ("%SQHD_LIB%\jvm.options") do (
  set "SQHD_OPTION=%%o"
  call :offer
)
"%SQHD_JAVA%" %SQHD_OPTIONS% %JAVA_OPTS% %SQHD_JAVA_OPTS% -jar "%SQHD_LIB%\sqhd.jar" %*
exit /b %ERRORLEVEL%

:offer
setlocal EnableDelayedExpansion
set "CHOSEN=. !JAVA_TOOL_OPTIONS! !JDK_JAVA_OPTIONS! !_JAVA_OPTIONS! !JAVA_OPTS! !SQHD_JAVA_OPTS!"
for /f "delims==" %%n in ("!SQHD_OPTION!") do set "NAMES=%%n"
set "NAMES=!NAMES:-XX:=!"
if "!NAMES!"=="+UseSerialGC" set "NAMES=UseSerialGC UseParallelGC UseG1GC UseZGC UseShenandoahGC"
if "!NAMES:~0,2!"=="--" set "NAMES=no-such-option"
if "!NAMES!"=="CompileCommand" set "NAMES=no-such-option"
for %%n in (!NAMES!) do if not "!CHOSEN:%%n=!"=="!CHOSEN!" exit /b 0
endlocal
set "SQHD_OPTIONS=%SQHD_OPTIONS% %SQHD_OPTION%"
exit /b 0

:no_java
echo error: sqhd needs Java 17 or later, and found none. Install it, or set JAVA_HOME.>&2
exit /b 1

:old_java
echo error: sqhd needs Java 17 or later, but found version %SQHD_VERSION%. Install a newer one, or set JAVA_HOME.>&2
exit /b 1
