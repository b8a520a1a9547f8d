@echo off
rem The cupola command of this checkout, on Windows. The first run makes its environment.
setlocal
if not defined PYTHON set PYTHON=py
"%PYTHON%" -I "%~dp0environment.py" cupola %*
exit /b %ERRORLEVEL%
