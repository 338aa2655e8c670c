module go2pins

go 1.25
