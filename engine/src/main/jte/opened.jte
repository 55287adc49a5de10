@param OrderPages.Opened model
@template.blocks(model.blocks(), model.more())
