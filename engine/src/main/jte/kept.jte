@param Templates.Frame frame
@param String model
@template.layout(frame = frame, content = @`<div id="pinned" data-pin="${model}"></div>`)
