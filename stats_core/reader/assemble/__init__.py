"""From the cells of a table to groups. (A folder called build is lost to most .gitignore files.)"""
