// The exporter's requirements from Go 1.27 on, whose export data only an x/tools can read that Go 1.25 cannot build.
module go2pins/exporter

go 1.26.0

require golang.org/x/tools v0.54.0
