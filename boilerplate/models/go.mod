module go2pins/models

go 1.25
