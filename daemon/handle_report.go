package daemon

import (
	"context"

	"thuemahler/kernel/report"
	"thuemahler/rpc"
)

func proofReport(_ context.Context, _ *request, params rpc.ReportParams) (rpc.Report, error) {
	switch {
	case (params.Result == nil) == (params.Curves == nil):
		return rpc.Report{}, rpc.Errorf(rpc.CodeInvalidParams, `give either "result", from solve or smooth, or "curves", from curves`)
	case params.Result != nil:
		return render(params.Result.Kernel, report.Solutions)
	default:
		return render(params.Curves.Kernel, report.Curves)
	}
}

func render[T any](read func() (T, error), write func(T) (string, error)) (rpc.Report, error) {
	given, err := read()
	if err != nil {
		return rpc.Report{}, err
	}
	text, err := write(given)
	return rpc.Report{LaTeX: text}, err
}
